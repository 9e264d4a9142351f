"""From a case or a series to a plan whose service is calibrated and validated."""
