"""Functions from IR to IR, one to a file. qcc/driver.py lists them."""
