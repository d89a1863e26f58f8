"""Running a config's courses unattended, and making failure loud."""
