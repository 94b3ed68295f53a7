/**
 * The wording and layout of every command's output. Each printer has a static method for each of
 * its reports, which writes to a {@code ReportOutput}. {@code ReportPrintDispatcher} picks the
 * method.
 */
package dev.tenon.cli.report;
