/**
 * A made-up product with made-up polygons, for trying landloom without a download. Start with
 * {@link org.landloom.cli.demo.Demo}.
 */
package org.landloom.cli.demo;
