"""Workbooks, a module for each format. Each gives a sheet's cells as a CSV file would have them.

python-calamine reads the values of xlsx. It also opens xls and ods, but there it cannot say which
numbers are shown as percentages, which ods cells are merged or which day serial numbers count from,
and it fills a sheet's whole rectangle before its size can be checked. So xlrd reads xls, and ods,
which is plain XML, is read directly.
"""
