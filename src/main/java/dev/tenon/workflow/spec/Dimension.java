package dev.tenon.workflow.spec;

/** What must be understood before a contract is written. Each is worth 20 points. */
enum Dimension {
  PROBLEM("What is the problem, who has it, and why does it matter?", "Problem"),
  GOALS("What should be true afterwards? Put `;` between goals.", "Goals"),
  SUCCESS(
      "How will you know that it is done? Give what a test could see, with `;` between.",
      "Success criteria"),
  SCOPE(
      "What must it do? Put `;` between the items.",
      "In scope",
      "MVP scope",
      "Simplest version",
      "Scope",
      "Features"),
  CONSISTENCY(
      "What is left out, so that nobody builds it? Put `;` between the items.",
      "Out of scope",
      "Non-goals");

  /** What a user is asked where there is no model. */
  final String question;

  /** The headings under which a document may answer that already. */
  final String headings;

  Dimension(String question, String... headings) {
    this.question = question;
    this.headings = String.join(",", headings);
  }
}
