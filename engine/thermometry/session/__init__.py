"""The legalization of a standard platinum resistance thermometer at fixed points, by Instruction no. 5."""
