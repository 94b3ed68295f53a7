/**
 * Drives the user's Chromium through WebDriver, and starts the development server of the app under
 * test. Browser scenarios run on it.
 */
package dev.tenon.browser;
