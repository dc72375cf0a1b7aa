# A board that exists only in this example: three nose ports, each with a light and a valve, and a running wheel.
device: ChoiceBox
whoAmI: 9001
firmwareVersion: '1.2'
hardwareTargets: '1.0'
registers:
  NosePorts: &ports
    address: 32
    type: U8
    access: Event
    maskType: Ports
    description: The ports whose beam is broken.
  Wheel:
    address: 33
    type: S16
    length: 2
    access: Event
    description: The wheel, a thousand times a second.
    payloadSpec:
      Position:
        offset: 0
      Torque:
        offset: 1
  CueLights:
    <<: *ports
    address: 34
    access: Write
    description: The ports whose light is on.
  OpenValves:
    <<: *ports
    address: 35
    access: Write
    description: Opens the valves of these ports for ValveTime.
  ValveTime:
    address: 36
    type: U16
    access: Write
    minValue: 1
    maxValue: 1000
    defaultValue: 40
    description: How long a valve stays open, in milliseconds.
bitMasks:
  Ports:
    bits:
      Left: 0x1
      Centre: 0x2
      Right: 0x4
