/**
 * The base class of every step of the pipeline, and the context that it runs in. It also holds the
 * few helpers that all steps share.
 */
package dev.tenon.workflow;
