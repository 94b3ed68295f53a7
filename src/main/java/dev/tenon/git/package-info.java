/**
 * Runs the user's installed git. Every call names its repository, so that it cannot act on the
 * wrong checkout.
 */
package dev.tenon.git;
