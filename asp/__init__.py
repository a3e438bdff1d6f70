"""The logic programs, installed as ``ciaxioms._asp``."""
