"""Where things are kept: the workspace, the data folder and the samples."""
