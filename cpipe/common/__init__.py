"""What every stage shares: array types, findings, progress reports, units and the data that ships with cpipe."""
