"""What turns an MNE object into a source: its channels, usable stretches and samples."""
