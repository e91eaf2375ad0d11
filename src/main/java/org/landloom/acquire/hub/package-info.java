/**
 * Internal. The clients of the hubs: one for each protocol, on one HTTP layer that keeps
 * credentials to their hosts.
 */
package org.landloom.acquire.hub;
