// Made up for the example: neither the products nor the reviews are real.
export const PRODUCTS = {
  kettle: {
    name: "Gooseneck kettle",
    tagline: "0.9 litres. Holds its heat to the degree.",
    reviews: [
      [
        5,
        24,
        "Pours exactly where you point it",
        "The spout gives a slow, even stream with no drips. Filter coffee has been better since the first morning.",
      ],
      [
        4,
        17,
        "Quick and quiet, a little small",
        "It boils in three minutes without waking the house. For more than two mugs you will fill it twice.",
      ],
      [
        5,
        11,
        "Green tea is no longer bitter",
        "Set it to 75 degrees and it stays there for half an hour. The dial is easy to read in a dim kitchen.",
      ],
      [
        3,
        8,
        "The lid is a tight fit",
        "It takes both hands to open, which is awkward with steam about. The handle stays cool, though.",
      ],
      [
        5,
        5,
        "Still like new after a year",
        "Daily use in hard water, descaled once a month. The steel wipes clean and the spout has never clogged.",
      ],
      [
        4,
        2,
        "Well balanced when full",
        "The weighted handle makes a long pour easy on the wrist. The cord could be longer.",
      ],
    ],
  },
  lamp: {
    name: "Jointed desk lamp",
    tagline: "Dimmable, with an arm that stays put.",
    reviews: [
      [
        5,
        14,
        "Stays where you leave it",
        "The arm moves with one finger and has not sagged at all. It lights the whole desk evenly.",
      ],
      [
        4,
        9,
        "No flicker on video calls",
        "The dimmer is smooth right down to a glow. It forgets its setting when unplugged.",
      ],
      [
        2,
        6,
        "The base takes a lot of room",
        "Good light, but it crowds a narrow desk. A clamp should come in the box.",
      ],
    ],
  },
};
