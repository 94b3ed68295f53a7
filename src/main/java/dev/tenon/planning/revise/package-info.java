/**
 * Changes a plan that already exists, with a model's help. It updates the open tasks or splits one
 * of them.
 */
package dev.tenon.planning.revise;
