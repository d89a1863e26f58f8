"""Excel, CSV and Google Sheets behind one small interface: read tables, publish tabs."""
