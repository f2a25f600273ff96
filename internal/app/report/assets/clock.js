// Simulated time: play, pause, scrub and speed.

class Clock {
  // onRun is called when playing or scrubbing has changed the time.
  constructor(onRun) {
    this.onRun = onRun;
    byId("time").max = scene.duration;
    byId("time").addEventListener("input", () => this.run(byId("time").valueAsNumber));
    byId("play").addEventListener("click", () => (this.playing ? this.pause() : this.play()));
    byId("play").disabled = scene.duration === 0;

    // At first, the run plays in about a minute.
    const speeds = [0.01, 0.1, 0.3, 1, 3, 10, 30, 100, 1000, 10000].filter((speed) => speed <= Math.max(1, scene.duration / 2));
    const usual = speeds.findLast((speed) => speed <= Math.max(1, scene.duration / 40));
    byId("speed").append(...speeds.map((speed) => el("option", { value: speed, selected: speed === usual }, `${count(speed)}×`)));
    this.set(0);
  }

  get speed() { return Number(byId("speed").value); }
  get playing() { return this.frame !== undefined; }

  set(time) {
    this.time = clamp(time, 0, scene.duration);
    byId("time").value = this.time;
    byId("now").value = `${this.time.toFixed(scene.duration < 100 || this.speed < 1 ? 2 : 1)} s`;
  }

  run(time) {
    this.set(time);
    this.onRun();
  }

  play() {
    if (this.time >= scene.duration) this.set(0);
    let before;
    const tick = (now) => {
      const longestFrame = 0.25; // a hidden tab gets no frames, and should not skip ahead
      this.frame = requestAnimationFrame(tick);
      this.run(this.time + Math.min((now - (before ?? now)) / 1000, longestFrame) * this.speed);
      before = now;
      if (this.time >= scene.duration) this.pause();
    };
    this.frame = requestAnimationFrame(tick);
    byId("play").textContent = "Pause";
  }

  pause() {
    cancelAnimationFrame(this.frame);
    this.frame = undefined;
    byId("play").textContent = "Play";
  }
}

