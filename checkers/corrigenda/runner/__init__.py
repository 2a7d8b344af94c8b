"""What the command line and the pytest plugin share: specs in, verdicts out."""
