/**
 * The clients of the hubs: one for each protocol, on one HTTP layer that keeps credentials to their
 * hosts. Start with {@link org.landloom.acquire.hub.Hub}.
 */
package org.landloom.acquire.hub;
