/**
 * Has one class for each plan format of another tool, such as Spec Kit or Task Master. Tenon reads
 * these plans and marks their tasks as done in the tool's own files.
 */
package dev.tenon.format.foreign;
