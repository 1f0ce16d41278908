import { AppRegistry, Text } from "react-native";
import { Screen } from "./screen-by-hand.js";

AppRegistry.registerComponent("main", () => () => (
  <Text>
    <Screen />
  </Text>
));
