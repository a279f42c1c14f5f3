"""Three preparations of the phase-gradient state."""
