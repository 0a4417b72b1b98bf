"""Many runs as one study: sweeps, checkpoints and clusters."""
