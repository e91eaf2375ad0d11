/**
 * Internal. Scenes of any sensor as dated layers with common names, their scaling and their masks.
 */
package org.landloom.scene.sensor;
