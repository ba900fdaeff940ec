"""What every other package uses: errors, text, files and deadlines."""
