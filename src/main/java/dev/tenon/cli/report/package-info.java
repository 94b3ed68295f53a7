/**
 * The wording and layout of every command's output. A printer has a static method for each report,
 * which writes on a {@code ReportPage}, and {@code ReportPrinters} picks the method.
 */
package dev.tenon.cli.report;
