/**
 * The steps that judge finished work: review, verify and trace. Faults that they find become repair
 * tasks.
 */
package dev.tenon.verification;
