/**
 * The local web server of {@code tenon board}, and the offline report. Every action on the board is
 * carried out as one of Tenon's own commands.
 */
package dev.tenon.board;
