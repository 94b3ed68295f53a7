/**
 * The data that each page of the board shows. A template in {@code src/main/jte} renders each of
 * these records.
 */
package dev.tenon.board.view;
