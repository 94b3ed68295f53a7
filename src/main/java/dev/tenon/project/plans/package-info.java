/**
 * Finds a project's plans, and works out which one the user means. A {@code PlanFile} then reads
 * and edits that plan in the checkout.
 */
package dev.tenon.project.plans;
