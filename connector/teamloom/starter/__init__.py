"""Files to begin with: the demo, and a new admin's config, workbook and questionnaire."""
