import { AppRegistry, Text } from "react-native";
import { Screen } from "./screen.js";

AppRegistry.registerComponent("main", () => () => (
  <Text>
    <Screen />
  </Text>
));
