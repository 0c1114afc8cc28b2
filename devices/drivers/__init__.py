"""One module for each model, named as on the command line; it defines `DRIVER`. None has been tried on hardware."""
