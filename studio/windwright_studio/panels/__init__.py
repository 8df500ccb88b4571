"""Views of the results. ``registry.PANELS`` lists the tabs."""
