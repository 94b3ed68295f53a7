/**
 * Lets a workflow ask a person, consult a model, hand out work and run side effects. Each result is
 * written to a journal, so that an interrupted workflow resumes without repeating anything.
 */
package dev.tenon.flow;
