/**
 * Finding the scenes among a user's files, and describing them from their metadata. Start with
 * {@link org.landloom.scene.input.SceneFinder}, then {@link org.landloom.scene.input.SceneInput}.
 */
package org.landloom.scene.input;
