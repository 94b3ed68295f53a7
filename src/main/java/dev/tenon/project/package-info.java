/**
 * The folder that Tenon works on, and the places where it keeps its data. It also holds the user's
 * approvals and renders prompts.
 */
package dev.tenon.project;
