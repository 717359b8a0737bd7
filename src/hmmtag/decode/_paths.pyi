# Only compiled code uses this module: see _paths.pxd.
