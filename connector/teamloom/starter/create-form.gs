// Builds the Teamloom questionnaire as a Google Form, linked to a new Google Sheet.
//
// Open script.google.com, start a new project, paste this file over its contents and press
// Run. The log then shows the form's link, for students, and the sheet's, for the config.
// Each run makes a new form. This script has not been run against live Google.

const POINTS = 10;

/** @type {{title: string, rows: string[]}[]} */
const SECTIONS = [];

function createTeamloomForm() {
  const form = FormApp.create("How do you work in a team?");
  form.setDescription(
    `In each section, spread exactly ${POINTS} points over the statements that fit you. ` +
      "Leave the others blank. There are no right answers: they are used to form balanced " +
      "teams. If you answer again, your latest response counts.",
  );
  form.setCollectEmail(true);
  form.addTextItem().setTitle("Full name").setRequired(true);
  form.addTextItem().setTitle("Student ID").setRequired(true);

  const columns = Array.from({ length: POINTS + 1 }, (_, points) => String(points));
  for (const section of SECTIONS) {
    // Teamloom finds the answers by the codes that start each title and each row.
    form
      .addGridItem()
      .setTitle(section.title)
      .setHelpText(`Spread ${POINTS} points.`)
      .setRows(section.rows)
      .setColumns(columns);
  }

  const sheet = SpreadsheetApp.create("Teamloom responses");
  form.setDestination(FormApp.DestinationType.SPREADSHEET, sheet.getId());
  Logger.log(`Form, for students: ${form.getPublishedUrl()}`);
  Logger.log(`Form, to edit and publish: ${form.getEditUrl()}`);
  Logger.log(`Sheet, for the config: ${sheet.getUrl()}`);
}
