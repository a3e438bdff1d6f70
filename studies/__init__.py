"""The study specs and their results, installed as ``ciaxioms._studies``."""
