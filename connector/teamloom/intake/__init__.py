"""Tables in, students out: headers, the questionnaire, the roster and the admin's rules."""
