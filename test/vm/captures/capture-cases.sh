#!/bin/bash
# Makes cases.tar.xz in the current directory:
#   UVC_VM_CAMERAS= UVC_VM_MODULES=usbmon UVC_VM_OPTIONS=uvcvideo.nodrop=1 uvc-vm capture-cases.sh
# Beside each NAME.pcap is what the driver delivered: NAME.txt lists the buffers, and NAME.raw holds the sound ones.
set -uo pipefail
out=$PWD
cd "$(mktemp -d -p /run)" || exit

YUYV=width=160,height=120,pixelformat=YUYV
MJPG=width=320,height=240,pixelformat=MJPG
NV12=width=640,height=360,pixelformat=NV12

# begin NAME [TCPDUMP_FLAGS]
begin() {
  tcpdump -i usbmon0 -Z root -U -w "$1.pcap" "${@:2}" &
  tcpdump=$!
  until [[ -s $1.pcap ]]; do sleep 0.1; done
}

end() {
  sleep 1.5 # libpcap hands over its packets once a second.
  kill "$tcpdump"
  wait "$tcpdump"
}

# grab NAME FORMAT FRAMES [SECONDS] [NODE]
grab() {
  timeout "${4:-20}" v4l2-ctl -d "${5:-0}" --set-fmt-video "$2" --set-parm 30 --stream-mmap=8 --stream-count "$3" \
    --stream-to "$1.raw" --verbose 2>&1 | grep dqbuf >"$1.txt"
}

# capture NAME PROFILE FORMAT FRAMES [SECONDS] [TCPDUMP_FLAGS]
capture() {
  begin "$1" "${@:6}"
  uvc-cam plug "$2"
  grab "$1" "$3" "$4" "${5:-20}"
  uvc-cam unplug
  end
}

for fault in error-bit truncate extra-bytes; do capture "$fault" "webcam,faults=$fault=3" $YUYV 5; done
for fault in no-eof no-timestamps; do capture "$fault" "webcam,faults=$fault" $YUYV 5; done
for fault in stuck-fid stuck-fid+no-eof silent refuse-alternate; do capture "$fault" "webcam,faults=$fault" $YUYV 5 1.5; done
capture lost-jpeg webcam,alternates=512,faults=lose-packets=3 $MJPG 6
capture h264 webcam width=320,height=240,pixelformat=H264 8
capture superspeed hdmi-dongle,faults=lose-packets=3 $NV12 3
capture one-payload hdmi-dongle,bulkPayload=1000000 $NV12 3
capture snap-length webcam $YUYV 4 20 -s 12000

begin modes
uvc-cam plug webcam
grab modes-1 $YUYV 3
grab modes-2 $MJPG 3
uvc-cam unplug
end

begin two-cameras
uvc-cam plug webcam
uvc-cam -p 2 plug hdmi-dongle
grab two-cameras-1 $YUYV 10 &
grab two-cameras-2 width=640,height=360,pixelformat=MJPG 10 20 2
wait $!
uvc-cam -p 2 unplug
end

grab /tmp/running $YUYV 1000 5 &
sleep 2
begin mid-stream -c 60
wait

find . -empty -delete
tar -cJf "$out/cases.tar.xz" --owner=0 --group=0 --sort=name -- *
