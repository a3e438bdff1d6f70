"""The shipped studies: their specs, reports and results. Installed as ``ciaxioms._studies``.

A report is a module here, as `ciaxioms.studies.reports` describes.
"""
