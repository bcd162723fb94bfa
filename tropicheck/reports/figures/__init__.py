"""The figures. Importing any module here loads Matplotlib, which takes most of a second."""
