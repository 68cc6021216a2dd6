"""The state machine: commands check their arguments and set state, and state is resolved into programs."""
