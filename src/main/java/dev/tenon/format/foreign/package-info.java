/**
 * One class for each plan format of another tool, such as Spec Kit or Task Master. These plans are
 * read and ticked where they lie.
 */
package dev.tenon.format.foreign;
