/**
 * Drives the user's Chromium through WebDriver, and starts the development server of the app under
 * test. Browser scenarios use this package.
 */
package dev.tenon.browser;
