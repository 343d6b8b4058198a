"""What every other folder uses: checks, random streams, threads, warnings and result types."""
