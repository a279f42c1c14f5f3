"""What exporters write beyond the standard: their gates, include files, forms and pragmas."""
