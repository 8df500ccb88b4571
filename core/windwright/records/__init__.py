"""Time series: the clock, resampling, synthesis and the readers of users' files."""
