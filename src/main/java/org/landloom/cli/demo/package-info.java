/** A made-up product with made-up polygons, for trying landloom without a download. Internal. */
package org.landloom.cli.demo;
