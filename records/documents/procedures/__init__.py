"""One module for each procedure, named as its jobs' `procedure` is. Each defines `PROCEDURE`, a `Procedure`."""
