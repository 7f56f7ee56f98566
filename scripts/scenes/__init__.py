"""The parts of generated programs. Each scene gives the statements of one block."""
