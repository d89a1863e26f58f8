# Put teamloom.toml, workbooks and keys in deploy/data, writable by user 1000.
services:
  teamloom:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    stop_grace_period: 4m
    init: true
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    tmpfs: [/tmp]
    environment:
      - TEAMLOOM_LMS_TOKEN
      - TEAMLOOM_SMTP_PASSWORD
    volumes:
      - ./data:/data
      - state:/state

volumes:
  state:
