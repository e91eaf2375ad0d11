/**
 * Reference layers: CORINE, NUTS and any other, their classes and their label columns. Internal.
 */
package org.landloom.label.reference;
