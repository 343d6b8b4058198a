"""What turns the arguments of a group test into subjects, pairs and covariates."""
