# yaml-language-server: $schema=../schemas/design.schema.json
# A vase for dried flowers, or to stand a glass tube in. It prints with no supports.
title: Vase
form: {vase: [70, 110, 90, 50, 60], height: 180mm, floor: true}
target: {process: fdm, colour: "#3f8f9b"}
