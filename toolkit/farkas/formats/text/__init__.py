"""From a path to text, and errors that name the file and the line."""
