"""Workbooks, a module for each format. Each gives a sheet's cells as a CSV file would have them.

python-calamine reads the values of xlsx. It also opens xls and ods, but it would misread them in
silence: a percentage becomes a bare fraction, an ods error becomes 0, ods merges are lost, and
serial numbers from 1904 look like any other. So xlrd reads xls, and ods is read as the XML it is.
"""
