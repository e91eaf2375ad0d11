/**
 * Satellite products of every supported form behind one {@link org.landloom.scene.Scene}. Internal.
 */
package org.landloom.scene;
