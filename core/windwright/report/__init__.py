"""Reports: assembled once as plain content, which each format only renders."""
