/** A made-up board, as `media-ctl -p` prints it. */
export const sensorAndNode = () => `Media controller API version 6.1.21

Media device information
------------------------
driver          unicam
model           unicam
serial
bus info        platform:fe801000.csi
hw revision     0x0
driver version  6.1.21

Device topology
- entity 1: imx219 10-0010 (1 pad, 1 link)
            type V4L2 subdev subtype Sensor flags 0
            device node name /dev/v4l-subdev0
\tpad0: Source
\t\t[fmt:SRGGB10_1X10/3280x2464 field:none colorspace:raw
\t\t crop:(8,8)/3280x2464]
\t\t-> "unicam-image":0 [ENABLED,IMMUTABLE]

- entity 3: unicam-image (1 pad, 1 link)
            type Node subtype V4L flags 1
            device node name /dev/video0
\tpad0: Sink
\t\t<- "imx219 10-0010":0 [ENABLED,IMMUTABLE]
`;
