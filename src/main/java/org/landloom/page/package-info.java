/**
 * What people look at: HTML pages, maps and charts, in one style. Start with {@link
 * org.landloom.page.Html}.
 */
package org.landloom.page;
