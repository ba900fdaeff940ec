"""The one place where users' words become points."""
