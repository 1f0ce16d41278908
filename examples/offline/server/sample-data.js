const job = (id, title, notes, done = false) => ({ id, title, notes, done, photo: null });

/** Each account's jobs, newest first. They are made up. */
export const sampleJobs = () => ({
  north: [
    job("n1", "Replace the pump seal", "Basement plant room. Isolate valve 4 first."),
    job("n2", "Test the emergency lights", "Stairwells A and B."),
    job("n3", "Clear the roof drains", ""),
    job("n4", "Read the water meter", "Behind the loading bay.", true),
  ],
  south: [
    job("s1", "Service the gate motor", "It sticks when half open."),
    job("s2", "Patch the car park fence", "Bring two panels."),
    job("s3", "Change the air filters", "", true),
  ],
});
