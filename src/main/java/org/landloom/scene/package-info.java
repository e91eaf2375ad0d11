/**
 * One model of a satellite scene, whatever its sensor and files, and the reader of its pixels.
 * Start with {@link org.landloom.scene.Scene}, then {@link org.landloom.scene.SceneReader}.
 */
package org.landloom.scene;
