package dev.fragmc.internal.runtime.points;

import java.io.InputStream;

/**
 * Where rows come from.
 *
 * @param name what to call it in a message
 * @param live whether the writer may wait for each answer before it sends more, as on a pipe
 * @param beforeWaiting sends the answers so far; it may be called from any thread
 */
public record PointInput(InputStream bytes, String name, boolean live, Runnable beforeWaiting) {}
